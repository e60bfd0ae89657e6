// The block of fine-3d.geo by the quicker HXT algorithm, which fine-large.geo needs.
Include "fine-3d.geo";
Mesh.Algorithm3D = 10;
Mesh.MeshSizeFactor = 0.958;
