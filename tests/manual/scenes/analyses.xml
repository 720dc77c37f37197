<JPSreport>
  <geometry file="floor.wkt"/>
  <trajectories><file name="ring.txt"/></trajectories>
  <measurement_areas>
    <area_B id="1"><vertex x="3" y="0"/><vertex x="7" y="0"/><vertex x="7" y="2"/><vertex x="3" y="2"/></area_B>
    <area_B id="3"><vertex x="3" y="2"/><vertex x="7" y="2"/><vertex x="7" y="4"/><vertex x="3" y="4"/></area_B>
    <area_L id="2"><start x="5" y="0"/><end x="5" y="4"/></area_L>
  </measurement_areas>
  <method_I enabled="true"/>
  <congestion enabled="true" min_density="0.25" max_speed="0.9" min_duration="0.5" grid_size="2"/>
  <line_voronoi enabled="true"><measurement_area id="2"/></line_voronoi>
  <time_distance enabled="true"><measurement_area id="2"/></time_distance>
  <acceleration enabled="true"/>
  <neighbours enabled="true"/>
  <pair_distribution enabled="true" bin_size="0.5" max_distance="3" shuffles="1"/>
  <mean_profiles enabled="true" type="Gaussian" grid_size="2" gaussian_width="1" per_frame="true" stop_frame="5"/>
  <rset_map enabled="true" grid_size="2"/>
  <check_tracks enabled="true" tolerance="0.9"/>
  <plots enabled="false"/>
</JPSreport>
