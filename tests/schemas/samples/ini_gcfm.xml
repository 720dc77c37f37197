<JuPedSim version="0.8">
  <seed>1</seed>
  <max_sim_time>10</max_sim_time>
  <geometry>geometry.xml</geometry>
  <events_file>events.xml</events_file>
  <schedule_file>schedule.xml</schedule_file>
  <output path="results"/>
  <trajectories format="plain" fps="8">
    <file location="trajectory.txt"/>
    <socket hostname="127.0.0.1"/>
    <optional_output speed="true"/>
  </trajectories>
  <traffic_constraints>
    <doors><door trans_id="0" state="open"/></doors>
    <file>doors.xml</file>
  </traffic_constraints>
  <routing>
    <goals>
      <goal id="0">
        <polygon><vertex px="8" py="1"/><vertex px="9" py="1"/><vertex px="9" py="3"/></polygon>
      </goal>
      <waiting_area id="1" room_id="0" subroom_id="0" waiting_time="1">
        <polygon><vertex px="1" py="3"/><vertex px="2" py="3"/><vertex px="2" py="4"/></polygon>
        <next_wa id="0" p="1"/>
      </waiting_area>
      <file>goals.xml</file>
    </goals>
  </routing>
  <agents operational_model_id="1">
    <agents_distribution>
      <group group_id="1" room_id="0" number="2" goal_id="1" router_id="1" agent_parameter_id="1">
        <polygon><vertex px="0" py="0"/><vertex px="4" py="4"/><vertex px="0" py="4"/></polygon>
      </group>
    </agents_distribution>
    <agents_sources>
      <source id="0" group_id="1" frequency="2" N_create="2"/>
      <file>sources.xml</file>
    </agents_sources>
  </agents>
  <operational_models>
    <model operational_model_id="1" description="gcfm">
      <model_parameters>
        <stepsize>0.01</stepsize>
        <exit_crossing_strategy>3</exit_crossing_strategy>
        <periodic>false</periodic>
        <force_ped nu="0.3"/>
      </model_parameters>
      <agent_parameters agent_parameter_id="1">
        <v0 mu="1.2" sigma="0.1"/>
        <v0_upstairs mu="0.6"/>
        <stair_gap factor="1"/>
      </agent_parameters>
    </model>
  </operational_models>
  <route_choice_models>
    <router router_id="1" description="global_shortest">
      <parameters>
        <navigation_lines file="routing.xml"/>
        <navigation_mesh use_for_local_planning="true"/>
      </parameters>
    </router>
    <router router_id="2" description="cognitive_map">
      <sensors><sensor description="Jam"/></sensors>
      <cognitive_map status="empty"/>
    </router>
  </route_choice_models>
</JuPedSim>
