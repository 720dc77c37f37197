<JPSreport>
  <geometry file="floor.wkt"/>
  <trajectories><file name="ring.txt"/></trajectories>
  <measurement_areas>
    <area_B id="1"><vertex x="3" y="0"/><vertex x="7" y="0"/><vertex x="7" y="2"/><vertex x="3" y="2"/></area_B>
    <area_B id="3"><vertex x="3" y="2"/><vertex x="7" y="2"/><vertex x="7" y="4"/><vertex x="3" y="4"/></area_B>
    <area_L id="2"><start x="5" y="0"/><end x="5" y="4"/></area_L>
  </measurement_areas>
  <velocity><use_x_component>false</use_x_component><frame_step>4</frame_step></velocity>
  <method_D enabled="true" output_graph="true">
    <measurement_area id="1" start_frame="10" stop_frame="12" local_IFD="true"/>
    <cut_by_circle enabled="true" radius="1.2" edges="6"/>
    <profiles enabled="true" grid_size_x="2" grid_size_y="1" start_frame="10" stop_frame="11"/>
    <vel_calculation type="Arithmetic"/>
    <global_IFD enabled="true"/>
    <steadyState start="10" end="11"/>
  </method_D>
  <plots enabled="false"/>
</JPSreport>
