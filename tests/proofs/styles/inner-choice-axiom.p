fof(chain,axiom,![W]: ?[X]: (sends(W,X) & ?[Y]: answers(Y,X))).
fof(goal,conjecture,?[X,Y]: (sends(ada,X) & answers(Y,X))).
