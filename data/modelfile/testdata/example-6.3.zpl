param prob_file := "my_data.txt";
param no_objs := read prob_file as "1n" use 1;
param no_vars := read prob_file as "1n" use 1 skip 1;

set I := {1..no_vars};
set T := {1..no_objs*no_vars*no_vars};
param coeffs[T] := read prob_file as "n+" match "[0-
9]+"
skip 2;
param offset := no_vars*no_vars;
param obj1[<i,j> in I*I] := coeffs[(i-1)*no_vars + j];
param obj2[<i,j> in I*I] := coeffs[(i-1)*no_vars + j + offset];
param obj3[<i,j> in I*I] := coeffs[(i-1)*no_vars + j + 2*offset];

var x[I*I] binary;

minimize Obj1: sum <i,j> in I*I: obj1[i,j]*x[i,j];
Obj2: sum <i,j> in I*I: obj2[i,j]*x[i,j];
Obj3: sum <i,j> in I*I: obj3[i,j]*x[i,j];

subto row: forall <i> in I do
    sum <j> in I: x[i,j] == 1;
subto col: forall <i> in I do
    sum <j> in I: x[j,i] == 1;
