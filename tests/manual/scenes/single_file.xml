<JPSreport>
  <geometry file="floor.wkt"/>
  <trajectories><file name="ring.txt"/></trajectories>
  <measurement_areas>
    <area_B id="1"><vertex x="3" y="0"/><vertex x="7" y="0"/><vertex x="7" y="2"/><vertex x="3" y="2"/></area_B>
    <area_B id="3"><vertex x="3" y="2"/><vertex x="7" y="2"/><vertex x="7" y="4"/><vertex x="3" y="4"/></area_B>
    <area_L id="2"><start x="5" y="0"/><end x="5" y="4"/></area_L>
  </measurement_areas>
  <method_D enabled="true">
    <measurement_area id="1" stop_frame="5"/>
    <one_dimensional enabled="true"/>
    <individual_FD enabled="true"/>
  </method_D>
  <congestion enabled="true" min_density="0.01" max_speed="9" min_duration="100"/>
  <fundamental_diagram enabled="false"/>
  <plots enabled="false"/>
</JPSreport>
