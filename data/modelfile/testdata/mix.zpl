var x1 integer <= 4;
var x2 integer >= -1 <= 5;
var x3 real >= -infinity;

maximize obj1: 3 * x1 - x2 / 2;
         obj2: -x1 + 4 * x2 + x3;

subto r1: 2 * x1 + 1.5 * x2 <= 12.5;
subto r2: x1 + 2 >= x3;
subto r3: x2 + x3 == 3;
