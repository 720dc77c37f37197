<?xml version="1.0" encoding="UTF-8"?>
<!-- Measures the run of ini.xml: jpscore ini.xml && jpsreport report_ini.xml, then open results/analysis/report.html -->
<JPSreport project="bottleneck" version="0.9">
  <geometry file="geometry.xml"/>
  <output location="results/analysis"/>
  <trajectories label="Simulation">
    <file name="results/trajectory.txt"/>
  </trajectories>

  <measurement_areas unit="m">
    <!-- in front of the passage -->
    <area_B id="1">
      <vertex x="8.5" y="3.4"/>
      <vertex x="9.7" y="3.4"/>
      <vertex x="9.7" y="4.6"/>
      <vertex x="8.5" y="4.6"/>
    </area_B>
    <!-- inside it -->
    <area_B id="2">
      <vertex x="10.5" y="3.4"/>
      <vertex x="12.5" y="3.4"/>
      <vertex x="12.5" y="4.6"/>
      <vertex x="10.5" y="4.6"/>
      <length_in_movement_direction distance="2"/>
    </area_B>
    <!-- across it -->
    <area_L id="3">
      <start x="11.5" y="3.4"/>
      <end x="11.5" y="4.6"/>
    </area_L>
  </measurement_areas>
  <velocity frame_step="8" set_movement_direction="None"/>

  <method_A enabled="true">
    <measurement_area id="3" frame_interval="80"/>
  </method_A>
  <method_B enabled="true">
    <measurement_area id="2"/>
  </method_B>
  <method_D enabled="true">
    <measurement_area id="1"/>
    <measurement_area id="2"/>
    <cut_by_circle enabled="true" radius="1" edges="12"/>
  </method_D>
  <mean_profiles enabled="true" type="Voronoi" grid_size="0.2"/>
  <congestion enabled="true"/>
  <rset_map enabled="true" grid_size="0.5"/>
</JPSreport>
