fof(total, axiom, ![X]: (point(X) => ?[Y]: edge(X,Y))).
fof(start, axiom, point(origin)).
fof(leaves, conjecture, ?[Z]: edge(origin,Z)).
