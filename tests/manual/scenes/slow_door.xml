<JPScore>
  <traffic_constraints><doors><door trans_id="2" outflow="0.4"/></doors></traffic_constraints>
</JPScore>
