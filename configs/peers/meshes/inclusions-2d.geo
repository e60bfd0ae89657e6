// The unit square with two stiff and two soft discs.  gmsh -2 inclusions-2d.geo
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 1, 1};
Disk(2) = {0.28, 0.3, 0, 0.16};
Disk(3) = {0.72, 0.74, 0, 0.14};
Disk(4) = {0.7, 0.27, 0, 0.15};
Disk(5) = {0.3, 0.72, 0, 0.13};
BooleanFragments{ Surface{1}; Delete; }{ Surface{2:5}; Delete; }
Physical Surface("stiff") = {2, 3};
Physical Surface("soft") = {4, 5};
Physical Surface("matrix") = {6};
Mesh.MeshSizeMax = 0.051;
