fof(rule,axiom,![X]: (ripe(X) => (soft(X) & sweet(X)))).
fof(goal,conjecture,ripe(plum) => sweet(plum)).
