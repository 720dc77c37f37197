<?xml version="1.0" encoding="UTF-8"?>
<!-- A corridor without end, at 2 people per square metre -->
<JuPedSim project="periodic" version="0.8">
  <seed>1</seed>
  <max_sim_time>60</max_sim_time>
  <geometry>geometry.xml</geometry>
  <trajectories format="plain" fps="8" color_mode="velocity">
    <file location="results/trajectory.txt"/>
  </trajectories>
  <routing>
    <goals>
      <goal id="1" caption="east">
        <polygon>
          <vertex px="31" py="0"/>
          <vertex px="33" py="0"/>
          <vertex px="33" py="3"/>
          <vertex px="31" py="3"/>
          <vertex px="31" py="0"/>
        </polygon>
      </goal>
    </goals>
  </routing>
  <agents preset="default">
    <agents_distribution>
      <group group_id="1" room_id="0" density="2" goal_id="1"/>
    </agents_distribution>
  </agents>
  <operational_models>
    <model operational_model_id="11">
      <model_parameters>
        <periodic x_min="0" x_max="30"/>
      </model_parameters>
    </model>
  </operational_models>
</JuPedSim>
