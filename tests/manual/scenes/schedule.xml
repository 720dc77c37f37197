<JuPedSim>
  <geometry>hall_geometry.xml</geometry>
  <max_sim_time>10</max_sim_time>
  <trajectories format="plain" fps="2" precision="5"><file location="run.txt"/></trajectories>
  <schedule_file>openings.xml</schedule_file>
  <agents preset="default">
    <agents_distribution>
      <group group_id="1" room_id="1" number="10" x_max="3" y_max="4"/>
    </agents_distribution>
  </agents>
</JuPedSim>
