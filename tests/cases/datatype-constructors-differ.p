% Expect: GaveUp
% The constructors of a datatype are distinct, so a countermodel must not be claimed.
tff(colour_type, type-datatype, colour: $tType).
tff(red_type, type-datatype_constructor, red: colour).
tff(green_type, type-datatype_constructor, green: colour).
tff(goal, conjecture, red != green).
