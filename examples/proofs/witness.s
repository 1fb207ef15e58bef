% Proof : witness.p
fof(total, axiom, ![X]: (point(X) => ?[Y]: edge(X,Y)), file('witness.p', total)).
fof(start, axiom, point(origin), file('witness.p', start)).
fof(leaves, conjecture, ?[Z]: edge(origin,Z), file('witness.p', leaves)).
fof(denied, negated_conjecture, ![Z]: ~ edge(origin,Z),
    inference(negated_conjecture, [status(cth)], [leaves])).
fof(next, plain, ![X]: (point(X) => edge(X,next(X))),
    inference(skolemize, [status(esa), new_symbols(skolem, [next]), skolemize(Y, next(X))], [total])).
fof(step, plain, edge(origin,next(origin)), inference(resolution, [status(thm)], [next, start])).
fof(done, plain, $false, inference(resolution, [status(thm)], [step, denied])).
