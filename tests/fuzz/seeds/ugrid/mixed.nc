ARRAYS
mesh||cf_role=mesh_topology|node_coordinates=x y|face_node_connectivity=nv|face_dimension=face
x|0 30 30 0 40|node:5|units=m
y|0 0 30 30 9|node:5|standard_name=projection_y_coordinate
nv|0 1 2 3 1 4 2 -1|face:2|corner:4|start_index=0|_FillValue=-1
h|1 2 3 4 5|node:5|positive=down|units=ft|scale_factor=0.5
bed|1 2|face:2|standard_name=altitude
b|0 1|edge:1|two:2|boundary_name=sea
crs||wkt=LOCAL_CS["metres"]
