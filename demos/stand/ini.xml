<?xml version="1.0" encoding="UTF-8"?>
<!-- A full stand of 20,000 seats, which empties down its aisles -->
<JuPedSim project="stand" version="0.8">
  <seed>1</seed>
  <max_sim_time>1800</max_sim_time>
  <geometry>geometry.xml</geometry>
  <trajectories format="plain" fps="0.2" color_mode="velocity">
    <file location="results/trajectory.txt"/>
  </trajectories>
  <show_statistics>true</show_statistics>
  <agents preset="default">
    <agents_distribution>
      <group group_id="1" room_id="0" number="1000" x_min="2.4" x_max="14.9"/>
      <group group_id="2" room_id="0" number="1000" x_min="17.3" x_max="29.8"/>
      <group group_id="3" room_id="0" number="1000" x_min="32.2" x_max="44.7"/>
      <group group_id="4" room_id="0" number="1000" x_min="47.1" x_max="59.6"/>
      <group group_id="5" room_id="0" number="1000" x_min="62" x_max="74.5"/>
      <group group_id="6" room_id="0" number="1000" x_min="76.9" x_max="89.4"/>
      <group group_id="7" room_id="0" number="1000" x_min="91.8" x_max="104.3"/>
      <group group_id="8" room_id="0" number="1000" x_min="106.7" x_max="119.2"/>
      <group group_id="9" room_id="0" number="1000" x_min="121.6" x_max="134.1"/>
      <group group_id="10" room_id="0" number="1000" x_min="136.5" x_max="149"/>
      <group group_id="11" room_id="0" number="1000" x_min="151.4" x_max="163.9"/>
      <group group_id="12" room_id="0" number="1000" x_min="166.3" x_max="178.8"/>
      <group group_id="13" room_id="0" number="1000" x_min="181.2" x_max="193.7"/>
      <group group_id="14" room_id="0" number="1000" x_min="196.1" x_max="208.6"/>
      <group group_id="15" room_id="0" number="1000" x_min="211" x_max="223.5"/>
      <group group_id="16" room_id="0" number="1000" x_min="225.9" x_max="238.4"/>
      <group group_id="17" room_id="0" number="1000" x_min="240.8" x_max="253.3"/>
      <group group_id="18" room_id="0" number="1000" x_min="255.7" x_max="268.2"/>
      <group group_id="19" room_id="0" number="1000" x_min="270.6" x_max="283.1"/>
      <group group_id="20" room_id="0" number="1000" x_min="285.5" x_max="298"/>
    </agents_distribution>
  </agents>
</JuPedSim>
