fof(image,axiom,![A,B]: (B = shadow(A) <=> ![Y]: (in(Y,B) <=> ?[X]: (in(X,A) & casts(X,Y))))).
fof(empty,axiom,![X]: ~ in(X,void)).
fof(goal,conjecture,~ in(spot,shadow(void))).
