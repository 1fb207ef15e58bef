% Its stored certificate has Skolem functions, definitions, equality and distinct objects.
fof(step, axiom, ![X]: (p(X) => ?[Y]: ((q(Y) & f(Y) = X) | (r(Y) & X = f(Y))))).
fof(start, axiom, p("a") & ![X]: (r(X) <=> q(X))).
fof(goal, conjecture, ?[Y]: (q(Y) & f(Y) != "b")).
