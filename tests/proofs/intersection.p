% A subset is its own intersection with the larger set. The proof needs extensionality.
fof(subset, axiom, ![A,B]: (subset(A,B) <=> ![X]: (member(X,A) => member(X,B)))).
fof(intersection, axiom,
    ![A,B,C]: (C = intersection(A,B) <=> ![X]: (member(X,C) <=> (member(X,A) & member(X,B))))).
fof(absorption, conjecture, ![A,B]: (subset(A,B) => intersection(A,B) = A)).
