// About 430,000 triangles on a plate with a hole. fine-meshes.toml needs: gmsh -2 fine-2d.geo
SetFactory("OpenCASCADE");
Mesh.MeshSizeMax = 0.0032;
Rectangle(1) = {0, 0, 0, 2, 1};
Disk(2) = {0.7, 0.45, 0, 0.2};
BooleanDifference{ Surface{1}; Delete; }{ Surface{2}; Delete; }
