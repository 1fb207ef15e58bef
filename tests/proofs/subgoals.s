fof(total, axiom, (! [X] : (point(X) => ? [Y] : edge(X, Y)))).
fof(start, axiom, (point(origin))).
fof(leaves, conjecture, (? [Z] : edge(origin, Z))).
fof(goal_0, plain, (point(origin) => ? [Z] : edge(origin, Z)), inference(strip, [], [leaves])).
fof(goal_1, plain, (point(origin)), inference(strip, [], [leaves])).
fof(negate_0, plain, (~ (point(origin) => ? [Z] : edge(origin, Z))), inference(negate, [], [goal_0])).
fof(clause_0, plain, (! [X] : (~ point(X) | edge(X, skolem_Y(X)))), inference(canonicalize, [], [total])).
cnf(refute_0, plain, ($false), inference(resolve, [$cnf(edge(origin, skolem_Y(origin)))], [negate_0, clause_0])).
fof(negate_1, plain, (~ point(origin)), inference(negate, [], [goal_1])).
cnf(refute_1, plain, ($false), inference(resolve, [$cnf(point(origin))], [negate_1, start])).
