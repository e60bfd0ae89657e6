// The unit cube with a stiff and a soft ball.  gmsh -3 inclusions-3d.geo
SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 1, 1, 1};
Sphere(2) = {0.32, 0.33, 0.35, 0.22};
Sphere(3) = {0.7, 0.68, 0.66, 0.2};
BooleanFragments{ Volume{1}; Delete; }{ Volume{2, 3}; Delete; }
Physical Volume("stiff") = {2};
Physical Volume("soft") = {3};
Physical Volume("matrix") = {4};
Mesh.MeshSizeMax = 0.122;
