<operational_models>
  <model operational_model_id="1" description="gcfm">
    <model_parameters>
      <stepsize>0.01</stepsize>
      <exit_crossing_strategy>4</exit_crossing_strategy>
      <force_ped nu="0.5" dist_max="21.232" disteff_max="1.135" interpolation_width="0.1"/>
      <force_wall nu="0.2" dist_max="1.263" disteff_max="2" interpolation_width="0.1"/>
    </model_parameters>
    <agent_parameters>
      <v0 mu="1.34" sigma="0.134"/>
      <v0_upstairs mu="0.5" sigma="0.05" c="100"/>
      <v0_downstairs mu="0.65" sigma="0.07" c="100"/>
      <amin mu="0.078"/>
      <atau mu="0.059"/>
      <bmin mu="0.074"/>
      <bmax mu="0.074"/>
      <tau mu="0.35"/>
    </agent_parameters>
  </model>
  <model operational_model_id="2" description="gompertz">
    <model_parameters>
      <stepsize>0.01</stepsize>
      <exit_crossing_strategy>4</exit_crossing_strategy>
      <force_ped nu="7.597" b="0.434" c="2.244"/>
      <force_wall nu="10" b="0.116" c="3"/>
    </model_parameters>
    <agent_parameters>
      <v0 mu="1.34" sigma="0.134"/>
      <v0_upstairs mu="0.5" sigma="0.05" c="100"/>
      <v0_downstairs mu="0.65" sigma="0.07" c="100"/>
      <amin mu="0.177"/>
      <atau mu="0.163"/>
      <bmin mu="0.235"/>
      <bmax mu="0.235"/>
      <tau mu="0.507"/>
    </agent_parameters>
  </model>
  <model operational_model_id="3" description="Tordeux2015">
    <model_parameters>
      <stepsize>0.025</stepsize>
      <exit_crossing_strategy>4</exit_crossing_strategy>
      <follow_through_exits>true</follow_through_exits>
      <force_ped a="4.536" D="0.139"/>
      <force_wall a="5" D="0.024"/>
    </model_parameters>
    <agent_parameters>
      <v0 mu="1.34" sigma="0.134"/>
      <v0_upstairs mu="0.5" sigma="0.05" c="100"/>
      <v0_downstairs mu="0.65" sigma="0.07" c="100"/>
      <amin mu="0.152"/>
      <atau mu="0"/>
      <bmin mu="0.152"/>
      <bmax mu="0.152"/>
      <T mu="0.896"/>
      <stair_gap factor="1.3"/>
    </agent_parameters>
  </model>
  <model operational_model_id="10" description="anticipation">
    <model_parameters>
      <stepsize>0.05</stepsize>
      <exit_crossing_strategy>4</exit_crossing_strategy>
      <follow_through_exits>true</follow_through_exits>
      <force_ped a="3.451" D="0.13" sidestep="0.3" sidestep_decay="0.1" foresight="0.5" range="2"/>
      <force_wall a="3" D="0.034"/>
    </model_parameters>
    <agent_parameters>
      <v0 mu="1.34" sigma="0.134"/>
      <v0_upstairs mu="0.5" sigma="0.05" c="100"/>
      <v0_downstairs mu="0.65" sigma="0.07" c="100"/>
      <amin mu="0.151"/>
      <atau mu="0"/>
      <bmin mu="0.08"/>
      <bmax mu="0.151"/>
      <tau mu="0.3"/>
      <T mu="0.941"/>
      <stair_gap factor="1.3"/>
    </agent_parameters>
  </model>
</operational_models>
