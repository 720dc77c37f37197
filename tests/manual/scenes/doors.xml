<JuPedSim>
  <geometry>hall_geometry.xml</geometry>
  <max_sim_time>12</max_sim_time>
  <trajectories format="plain" fps="2" precision="5" color_mode="knowledge"><file location="run.txt"/></trajectories>
  <events_file>events.xml</events_file>
  <traffic_constraints>
    <doors>
      <door trans_id="1" outflow="0.5" dn="2" max_agents="3"/>
      <file>closed_door.xml</file>
    </doors>
    <file>slow_door.xml</file>
  </traffic_constraints>
  <agents preset="default">
    <agents_distribution>
      <group group_id="1" room_id="1" number="24" risk_tolerance_mean="0.6" risk_tolerance_sigma="0.5"/>
      <group group_id="2" room_id="1" number="24" risk_tolerance_alpha="4" risk_tolerance_beta="1"/>
    </agents_distribution>
  </agents>
</JuPedSim>
