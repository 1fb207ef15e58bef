# A banner, with an apostrophe: it's no TPTP.
# SZS status Theorem
# SZS output start CNFRefutation
fof(leaves, conjecture, ?[X1]:edge(origin,X1), file('<stdin>', leaves)).
fof(total, axiom, ![X2]:(point(X2)=>?[X3]:edge(X2,X3)), file('<stdin>', total)).
fof(start, axiom, point(origin), file('<stdin>', start)).
fof(c3, negated_conjecture, ![X4]:~edge(origin,X4), inference(fof_nnf,[status(thm)],[inference(assume_negation,[status(cth)],[leaves])])).
fof(c4, plain, ![X5]:(~point(X5)|edge(X5,esk1_1(X5))), inference(skolemize,[status(esa)],[inference(fof_nnf,[status(thm)],[total])])).
cnf(c5, plain, (edge(X1,esk1_1(X1))|~point(X1)), inference(split_conjunct,[status(thm)],[c4])).
cnf(c6, plain, (point(origin)), start).
cnf(c7, negated_conjecture, ($false), inference(cn,[status(thm)],[inference(rw,[status(thm)],[inference(spm,[status(thm)],[c3, c5]), c6])]), ['proof']).
# SZS output end CNFRefutation
