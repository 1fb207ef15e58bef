`?x. !y. drinks x ==> drinks y`
