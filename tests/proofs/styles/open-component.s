% Expect: VerifiedGood
% The definition of a split leaves the variable of its component free, as in Drodi.
fof(d,plain,spl0 <=> sweet(X),introduced(split_symbol_definition)).
fof(s,plain,![Y]: (spl0 | sour(Y)),inference(split_clause,[status(thm)],[either,d])).
fof(n,plain,~ spl0,inference(component_clause,[status(thm)],[d,lemon])).
fof(end,plain,$false,inference(sat_refutation,[status(thm)],[s,n,honey])).
