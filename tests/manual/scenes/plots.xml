<JPSreport>
  <geometry file="floor.wkt"/>
  <trajectories><file name="ring.txt"/></trajectories>
  <measurement_areas>
    <area_B id="1"><vertex x="3" y="0"/><vertex x="7" y="0"/><vertex x="7" y="2"/><vertex x="3" y="2"/></area_B>
    <area_B id="3"><vertex x="3" y="2"/><vertex x="7" y="2"/><vertex x="7" y="4"/><vertex x="3" y="4"/></area_B>
    <area_L id="2"><start x="5" y="0"/><end x="5" y="4"/></area_L>
  </measurement_areas>
  <method_D enabled="true"><measurement_area id="1" stop_frame="2"/><output_voronoi_cells enabled="true"/></method_D>
  <plots formats="svg png" dpi="30" frame="100" width="8" height="6" font_size="7">
    <plot kind="cells" title="Cells" x_label="along" y_label="across" colour_label="crowding" x_min="1" x_max="8"
      y_min="1" y_max="3" colour_min="0.1" colour_max="2"/>
  </plots>
</JPSreport>
