<operational_models>
  <model operational_model_id="1" description="gcfm">
    <model_parameters>
      <stepsize>0.01</stepsize>
      <exit_crossing_strategy>4</exit_crossing_strategy>
      <use_whole_width>true</use_whole_width>
      <force_ped nu="1.246" dist_max="21.916" disteff_max="0.45" interpolation_width="0.144"/>
      <force_wall nu="0.2" dist_max="1.123" disteff_max="2" interpolation_width="0.1"/>
    </model_parameters>
    <agent_parameters>
      <v0 mu="1.34" sigma="0.134"/>
      <v0_upstairs share="0.373" c="100"/>
      <v0_downstairs share="0.485" c="100"/>
      <escalator_standing share="0.6"/>
      <amin mu="0.082"/>
      <atau mu="0.041"/>
      <bmin mu="0.053"/>
      <bmax mu="0.053"/>
      <tau mu="0.616"/>
    </agent_parameters>
  </model>
  <model operational_model_id="2" description="gompertz">
    <model_parameters>
      <stepsize>0.01</stepsize>
      <exit_crossing_strategy>4</exit_crossing_strategy>
      <use_whole_width>true</use_whole_width>
      <force_ped nu="6.921" b="0.151" c="6.772"/>
      <force_wall nu="10" b="0.088" c="3"/>
    </model_parameters>
    <agent_parameters>
      <v0 mu="1.34" sigma="0.134"/>
      <v0_upstairs share="0.373" c="100"/>
      <v0_downstairs share="0.485" c="100"/>
      <escalator_standing share="0.6"/>
      <amin mu="0.214"/>
      <atau mu="0.084"/>
      <bmin mu="0.14"/>
      <bmax mu="0.14"/>
      <tau mu="0.666"/>
    </agent_parameters>
  </model>
  <model operational_model_id="3" description="Tordeux2015">
    <model_parameters>
      <stepsize>0.025</stepsize>
      <exit_crossing_strategy>4</exit_crossing_strategy>
      <use_whole_width>true</use_whole_width>
      <follow_through_exits>true</follow_through_exits>
      <force_ped a="8.698" D="0.106"/>
      <force_wall a="5" D="0.024"/>
    </model_parameters>
    <agent_parameters>
      <v0 mu="1.34" sigma="0.134"/>
      <v0_upstairs share="0.373" c="100"/>
      <v0_downstairs share="0.485" c="100"/>
      <escalator_standing share="0.6"/>
      <amin mu="0.155"/>
      <atau mu="0"/>
      <bmin mu="0.155"/>
      <bmax mu="0.155"/>
      <T mu="0.771"/>
      <stair_gap factor="1.3"/>
    </agent_parameters>
  </model>
  <model operational_model_id="10" description="anticipation">
    <model_parameters>
      <stepsize>0.05</stepsize>
      <exit_crossing_strategy>4</exit_crossing_strategy>
      <use_whole_width>true</use_whole_width>
      <follow_through_exits>true</follow_through_exits>
      <force_ped a="3.451" D="0.13" sidestep="0.3" sidestep_decay="0.1" foresight="0.5" range="2"/>
      <force_wall a="3" D="0.034"/>
    </model_parameters>
    <agent_parameters>
      <v0 mu="1.34" sigma="0.134"/>
      <v0_upstairs share="0.373" c="100"/>
      <v0_downstairs share="0.485" c="100"/>
      <escalator_standing share="0.6"/>
      <amin mu="0.151"/>
      <atau mu="0"/>
      <bmin mu="0.08"/>
      <bmax mu="0.151"/>
      <tau mu="0.3"/>
      <T mu="0.941"/>
      <stair_gap factor="1.3"/>
    </agent_parameters>
  </model>
  <model operational_model_id="11" description="give_way">
    <model_parameters>
      <stepsize>0.05</stepsize>
      <exit_crossing_strategy>4</exit_crossing_strategy>
      <use_whole_width>true</use_whole_width>
      <follow_through_exits>true</follow_through_exits>
      <force_ped standing_gap="0.11" crowding_gap="0.35" zipper="0.863" trust="0.316" sidestep="0.886" give_way="0.75" creep="0.5" range="1.5"/>
      <force_wall distance="0.028"/>
    </model_parameters>
    <agent_parameters>
      <v0 mu="1.34" sigma="0.134"/>
      <v0_upstairs share="0.373" c="100"/>
      <v0_downstairs share="0.485" c="100"/>
      <escalator_standing share="0.6"/>
      <amin mu="0.14"/>
      <atau mu="0"/>
      <bmin mu="0.225"/>
      <bmax mu="0.225"/>
      <tau mu="0.3"/>
      <T mu="0.859"/>
      <stair_gap factor="1.15"/>
    </agent_parameters>
  </model>
</operational_models>
