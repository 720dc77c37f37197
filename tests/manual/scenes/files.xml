<JPSreport project="rings">
  <geometry file="floor.wkt"/>
  <trajectories format="txt" label="folder" area="1">
    <path location="runs"/>
    <steadyState><start>10</start><end>50</end></steadyState>
  </trajectories>
  <trajectories>
    <file name="bare.txt" unit="cm" framerate="5" geometry="wide.wkt"><steadyState start="20" end="90"/></file>
  </trajectories>
  <measurement_areas>
    <area_B id="1"><vertex x="3" y="0"/><vertex x="7" y="0"/><vertex x="7" y="2"/><vertex x="3" y="2"/></area_B>
    <area_B id="3"><vertex x="3" y="2"/><vertex x="7" y="2"/><vertex x="7" y="4"/><vertex x="3" y="4"/></area_B>
    <area_L id="2"><start x="5" y="0"/><end x="5" y="4"/></area_L>
  </measurement_areas>
  <velocity><use_y_component>false</use_y_component><halfFrameNumberToUse>1</halfFrameNumberToUse></velocity>
  <method_C enabled="true"><measurement_area id="1"/><measurement_area id="3"/></method_C>
  <method_J enabled="true" individual_FD="true"><measurement_area id="1" stop_frame="20"/></method_J>
  <method_D enabled="true"><measurement_area id="3" stop_frame="20"/></method_D>
  <fundamental_diagram method="C" class_width="0.1" reference="weidmann">
    <measurement_area id="3"/>
  </fundamental_diagram>
  <plots enabled="false"/>
</JPSreport>
