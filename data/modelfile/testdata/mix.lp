Maximize multi-objectives
 obj1: Priority=1 Weight=1 AbsTol=1e-06 RelTol=0
  3 x1 - 0.5 x2
 obj2: Priority=1 Weight=1 AbsTol=1e-06 RelTol=0
  - x1 + 4 x2 + x3
Subject To
 r1: 2 x1 + 1.5 x2 <= 12.5
 r2: x1 - x3 >= -2
 r3: x2 + x3 = 3
Bounds
 x1 <= 4
 -1 <= x2 <= 5
 x3 free
Generals
 x1 x2
End
