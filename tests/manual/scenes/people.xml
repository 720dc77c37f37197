<JuPedSim project="people">
  <header>
    <geometry>hall_geometry.xml</geometry>
    <seed>4</seed>
    <max_sim_time>2</max_sim_time>
    <output path="elsewhere"/>
    <show_statistics>true</show_statistics>
    <trajectories format="plain" fps="2" precision="5" color_mode="spotlight">
      <file location="run.txt"/>
      <optional_output speed="true" velocity="true" final_goal="true" intermediate_goal="true" desired_direction="true"
        group="true"/>
    </trajectories>
  </header>
  <agents preset="default">
    <agents_distribution>
      <group group_id="1" room_id="1" subroom_id="2" number="2" population="impaired" spotlight="true"/>
      <group group_id="2" room_id="1" number="2" x_min="1" x_max="3" y_min="1" y_max="3"
        pre_movement_distribution="lognormal" pre_movement_mean="1" pre_movement_sigma="0.5"/>
      <group group_id="3" room_id="2" number="1" startX="2" startY="7" pre_movement_min="0.5" pre_movement_max="1"/>
      <group group_id="4" room_id="1" density="1" age_mean="30" age_sigma="8" age_min="27" age_max="33">
        <polygon><vertex px="0" py="4"/><vertex px="4" py="4"/><vertex px="4" py="6"/><vertex px="0" py="6"/></polygon>
      </group>
    </agents_distribution>
  </agents>
</JuPedSim>
