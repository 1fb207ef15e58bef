tff(list, type, list: $tType > $tType).
tff(cons, type, cons: !>[A: $tType]: ((A * list(A)) > list(A))).
tff(head, type, head: !>[A: $tType]: (list(A) > A)).
tff(head_cons, axiom, ![A: $tType, X: A, L: list(A)]: head(A, cons(A, X, L)) = X).
tff(goal, conjecture, ![B: $tType, Y: B, K: list(B), L: list($rat), M: list($real)]:
    (head(B, cons(B, Y, K)) = Y & head($rat, cons($rat, 2/4, L)) != 1/3
     & head($real, cons($real, $to_real(1), M)) = $to_real(1) & 25e-1 = 2.5)).
