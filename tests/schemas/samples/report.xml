<JPSreport>
  <geometry file="geometry.xml"/>
  <output location="results"/>
  <trajectories><file name="walk.txt"/></trajectories>
  <steadyState start="0" end="10"/>
  <measurement_areas unit="m">
    <area_B id="1">
      <vertex x="0" y="0"/><vertex x="2" y="0"/><vertex x="2" y="2"/>
      <length_in_movement_direction distance="2"/>
    </area_B>
    <area_L id="2"><start x="1" y="0"/><end x="1" y="2"/></area_L>
  </measurement_areas>
  <velocity frame_step="4"/>
  <method_A enabled="true"><frame_interval>10</frame_interval><measurement_area id="2"/></method_A>
  <method_B enabled="true"><measurement_area id="1"/></method_B>
  <method_C enabled="true"><measurement_area id="1"/></method_C>
  <method_D enabled="true">
    <measurement_area id="1"/>
    <cut_by_circle enabled="true" radius="1"/>
    <profiles enabled="true"/>
    <vel_calculation type="Voronoi"/>
  </method_D>
  <method_E enabled="true"><measurement_area id="1" line_id="2"/></method_E>
  <method_G enabled="true">
    <measurement_area id="1"><point_1 x="0" y="1"/><point_2 x="2" y="1"/><number_areas n="2"/></measurement_area>
  </method_G>
  <method_H enabled="true"><measurement_area id="1"/></method_H>
  <fundamental_diagram method="D"/>
  <congestion enabled="true"/>
  <neighbours enabled="true"/>
  <pair_distribution enabled="true"/>
  <mean_profiles enabled="true" type="Gaussian"/>
  <rset_map enabled="true"/>
  <check_tracks enabled="true"/>
  <plots formats="svg"><plot kind="n_t" x_max="10"/></plots>
</JPSreport>
