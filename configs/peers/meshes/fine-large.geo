// Ten times the tetrahedra of fine-small.geo: about five million.
Include "fine-small.geo";
Mesh.MeshSizeFactor = 0.44;
