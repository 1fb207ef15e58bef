% Expect: VerifiedGood
% The choice axiom of the inner quantifier has the outer variable where its Skolem term belongs, as in Vampire 4.
fof(outer,plain,![W]: (?[X]: (sends(W,X) & ?[Y]: answers(Y,X)) => (sends(W,sK0(W)) & ?[Y]: answers(Y,sK0(W)))),introduced(choice_axiom,[])).
fof(inner,plain,![X,W]: (?[Y]: answers(Y,X) => answers(sK1(W),X)),introduced(choice_axiom,[])).
fof(both,plain,![W]: (sends(W,sK0(W)) & answers(sK1(W),sK0(W))),inference(skolemisation,[status(esa),new_symbols(skolem,[sK0,sK1])],[chain,inner,outer])).
fof(denial,negated_conjecture,~ ?[X,Y]: (sends(ada,X) & answers(Y,X)),inference(negated_conjecture,[],[goal])).
fof(end,plain,$false,inference(resolution,[],[both,denial])).
