% A group in which every element is its own inverse is commutative.
cnf(associative, axiom, times(times(X,Y),Z) = times(X,times(Y,Z))).
cnf(identity, axiom, times(one,X) = X).
cnf(square, hypothesis, times(X,X) = one).
cnf(commutes, negated_conjecture, times(a,b) != times(b,a)).
