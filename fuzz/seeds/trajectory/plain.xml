<?xml version="1.0"?>
<trajectories>
<header version="0.8"><agents>2</agents><seed>1</seed><frameRate>8</frameRate></header>
<geometry><file location="g.xml"/></geometry>
<frame ID="0"><agent ID="1" x="1" y="1" z="0.3" rA="0.2" rB="0.2" eO="10" eC="5"/></frame>
<frame ID="1"><agent ID="1" x="1.1" y="1" z="0.3" rA="0.2" rB="0.2" eO="10" eC="5"/></frame>
</trajectories>
