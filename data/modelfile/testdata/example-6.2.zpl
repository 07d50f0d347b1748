set I := {1..3};
param obj1[I] := <1> 3, <2> 2, <3> -4;
param obj2[I] := <3> 2 default 1;
param low[I] := <1> 1, <2> 0.4, <3> 0;
var x[I] integer >= 0;

minimize Obj1: sum <i> in I: obj1[i]*x[i];
Obj2: sum <i> in I: obj2[i]*x[i];

subto Eqn: sum <i> in I: x[i] == 2;
subto Lower: sum <i> in I: low[i]*x[i] <= 1.5;
