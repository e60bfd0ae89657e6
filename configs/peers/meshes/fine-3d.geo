// About 500,000 tetrahedra in a block with a bore. fine-meshes.toml needs: gmsh -3 fine-3d.geo
SetFactory("OpenCASCADE");
Mesh.MeshSizeMax = 0.0255;
Box(1) = {0, 0, 0, 2, 1, 1};
Cylinder(2) = {0.7, 0.5, 0, 0, 0, 1, 0.2};
BooleanDifference{ Volume{1}; Delete; }{ Volume{2}; Delete; }
