<JPScore>
  <agents_sources><source id="2" group_id="1" agents_max="1"/></agents_sources>
</JPScore>
