% Two sorts: a list with a member is not empty.
tff(item, type, item: $tType).
tff(list, type, list: $tType).
tff(nil, type, nil: list).
tff(cons, type, cons: (item * list) > list).
tff(member, type, member: (item * list) > $o).
tff(member_nil, axiom, ![X: item]: ~ member(X, nil)).
tff(member_cons, axiom,
    ![X: item, Y: item, L: list]: (member(X, cons(Y, L)) <=> (X = Y | member(X, L)))).
tff(not_empty, conjecture, ![X: item, L: list]: cons(X, L) != nil).
