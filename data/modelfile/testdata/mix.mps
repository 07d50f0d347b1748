NAME          mix
OBJSENSE
    MAX
ROWS
 N  obj1
 N  obj2
 L  r1
 G  r2
 E  r3
COLUMNS
    MARKER 1  'MARKER'                 'INTORG'
    x1        obj1                 3   obj2                -1
    x1        r1                   2   r2                   1
    x2        obj1              -0.5   obj2                 4
    x2        r1                 1.5   r3                   1
    MARKER 2  'MARKER'                 'INTEND'
    x3        obj2                 1   r2                  -1
    x3        r3                   1
RHS
              r1                12.5   r2                  -2
              r3                   3
BOUNDS
 UP BND 1     x1                   4
 LO BND 1     x2                  -1
 UP BND 1     x2                   5
 FR BND 1     x3
ENDATA
