<JPScore>
  <traffic_constraints><doors><door trans_id="1" outflow="1"/></doors></traffic_constraints>
</JPScore>
