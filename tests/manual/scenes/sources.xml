<JuPedSim>
  <geometry>hall_geometry.xml</geometry>
  <max_sim_time>6</max_sim_time>
  <trajectories format="plain" fps="2" precision="5"><file location="run.txt"/></trajectories>
  <agents preset="default">
    <agents_distribution>
      <group group_id="1" room_id="1" number="3"/>
    </agents_distribution>
    <agents_sources>
      <source id="7" group_id="1" agents_max="7" frequency="2" N_create="4" percent="0.5" rate="0.5" time_min="1"/>
      <source id="8" group_id="1" frequency="1" time_max="2" greedy="true"/>
      <source id="9" group_id="1" agent_id="90" time="2.5"/>
      <source id="10" group_id="1" agents_max="3" trajectory="bare.txt" unit="cm" framerate="5"/>
      <file>more_sources.xml</file>
    </agents_sources>
  </agents>
</JuPedSim>
