<?xml version="1.0" encoding="UTF-8"?>
<net version="1.9" lefthand="false">
    <location netOffset="0,0" convBoundary="-200,-200,200,200" origBoundary="0.000000,0.000000,0.000000,0.000000" projParameter="+proj=eqc +lon_0=0.0000000 +lat_0=0.0000000 +lat_ts=0.0000000 +R=6378137 +units=m"/>
    <edge id="0" from="entry0" to="1" priority="1" length="200" shape="200,0 0,0">
        <lane id="0_0" index="0" speed="13.4" length="200" shape="200,1.6 6.4,1.6"/>
    </edge>
    <edge id="1" from="entry1" to="1" priority="1" length="200" shape="0,200 0,0">
        <lane id="1_0" index="0" speed="13.4" length="200" shape="-1.6,200 -1.6,6.4"/>
    </edge>
    <edge id="2" from="entry2" to="1" priority="1" length="200" shape="-200,0 0,0">
        <lane id="2_0" index="0" speed="13.4" length="200" shape="-200,-1.6 -6.4,-1.6"/>
    </edge>
    <edge id="3" from="entry3" to="1" priority="1" length="200" shape="0,-200 0,0">
        <lane id="3_0" index="0" speed="13.4" length="200" shape="1.6,-200 1.6,-6.4"/>
    </edge>
    <edge id="exit0" from="1" to="exit0" priority="1" length="200" shape="0,0 200,0">
        <lane id="exit0_0" index="0" speed="13.4" length="200" shape="6.4,-1.6 200,-1.6"/>
    </edge>
    <edge id="exit1" from="1" to="exit1" priority="1" length="200" shape="0,0 0,200">
        <lane id="exit1_0" index="0" speed="13.4" length="200" shape="1.6,6.4 1.6,200"/>
    </edge>
    <edge id="exit2" from="1" to="exit2" priority="1" length="200" shape="0,0 -200,0">
        <lane id="exit2_0" index="0" speed="13.4" length="200" shape="-6.4,1.6 -200,1.6"/>
    </edge>
    <edge id="exit3" from="1" to="exit3" priority="1" length="200" shape="0,0 0,-200">
        <lane id="exit3_0" index="0" speed="13.4" length="200" shape="-1.6,-6.4 -1.6,-200"/>
    </edge>
    <tlLogic id="1" type="static" programID="osmnet" offset="12">
        <phase duration="25" state="GGgrrrGGgrrr"/>
        <phase duration="3" state="yyyrrryyyrrr"/>
        <phase duration="2" state="rrrrrrrrrrrr"/>
        <phase duration="25" state="rrrGGgrrrGGg"/>
        <phase duration="3" state="rrryyyrrryyy"/>
        <phase duration="2" state="rrrrrrrrrrrr"/>
    </tlLogic>
    <junction id="1" type="traffic_light" x="0" y="0" incLanes="0_0 1_0 2_0 3_0" intLanes="" shape="-6.4,-3.2 -3.2,-6.4 0,-6.4 0,-6.4 3.2,-6.4 6.4,-3.2 6.4,0 6.4,0 6.4,3.2 3.2,6.4 0,6.4 0,6.4 -3.2,6.4 -6.4,3.2 -6.4,0 -6.4,0">
        <request index="0" response="010000000000" foes="010100000000"/>
        <request index="1" response="000000000000" foes="110100111000"/>
        <request index="2" response="010011010000" foes="110011110000"/>
        <request index="3" response="000000000010" foes="100000000010"/>
        <request index="4" response="000000000010" foes="100111000110"/>
        <request index="5" response="011010000110" foes="011110000110"/>
        <request index="6" response="000000010000" foes="000000010100"/>
        <request index="7" response="000000010000" foes="111000110100"/>
        <request index="8" response="010000110011" foes="110000110011"/>
        <request index="9" response="000010000000" foes="000010100000"/>
        <request index="10" response="000010000010" foes="000110100111"/>
        <request index="11" response="000110011110" foes="000110011110"/>
    </junction>
    <junction id="entry0" type="dead_end" x="200" y="0" incLanes="" intLanes="" shape="200,0 200,3.2">
    </junction>
    <junction id="entry1" type="dead_end" x="0" y="200" incLanes="" intLanes="" shape="0,200 -3.2,200">
    </junction>
    <junction id="entry2" type="dead_end" x="-200" y="0" incLanes="" intLanes="" shape="-200,-3.2 -200,0">
    </junction>
    <junction id="entry3" type="dead_end" x="0" y="-200" incLanes="" intLanes="" shape="0,-200 3.2,-200">
    </junction>
    <junction id="exit0" type="dead_end" x="200" y="0" incLanes="exit0_0" intLanes="" shape="200,-3.2 200,0">
    </junction>
    <junction id="exit1" type="dead_end" x="0" y="200" incLanes="exit1_0" intLanes="" shape="0,200 3.2,200">
    </junction>
    <junction id="exit2" type="dead_end" x="-200" y="0" incLanes="exit2_0" intLanes="" shape="-200,0 -200,3.2">
    </junction>
    <junction id="exit3" type="dead_end" x="0" y="-200" incLanes="exit3_0" intLanes="" shape="0,-200 -3.2,-200">
    </junction>
    <connection from="0" to="exit1" fromLane="0" toLane="0" tl="1" linkIndex="0" dir="r" state="o"/>
    <connection from="0" to="exit2" fromLane="0" toLane="0" tl="1" linkIndex="1" dir="s" state="O"/>
    <connection from="0" to="exit3" fromLane="0" toLane="0" tl="1" linkIndex="2" dir="l" state="o"/>
    <connection from="1" to="exit2" fromLane="0" toLane="0" tl="1" linkIndex="3" dir="r" state="o"/>
    <connection from="1" to="exit3" fromLane="0" toLane="0" tl="1" linkIndex="4" dir="s" state="o"/>
    <connection from="1" to="exit0" fromLane="0" toLane="0" tl="1" linkIndex="5" dir="l" state="o"/>
    <connection from="2" to="exit3" fromLane="0" toLane="0" tl="1" linkIndex="6" dir="r" state="o"/>
    <connection from="2" to="exit0" fromLane="0" toLane="0" tl="1" linkIndex="7" dir="s" state="o"/>
    <connection from="2" to="exit1" fromLane="0" toLane="0" tl="1" linkIndex="8" dir="l" state="o"/>
    <connection from="3" to="exit0" fromLane="0" toLane="0" tl="1" linkIndex="9" dir="r" state="o"/>
    <connection from="3" to="exit1" fromLane="0" toLane="0" tl="1" linkIndex="10" dir="s" state="o"/>
    <connection from="3" to="exit2" fromLane="0" toLane="0" tl="1" linkIndex="11" dir="l" state="o"/>
    <prohibition prohibitor="3->exit1" prohibited="0->exit1"/>
    <prohibition prohibitor="1->exit3" prohibited="0->exit3"/>
    <prohibition prohibitor="2->exit3" prohibited="0->exit3"/>
    <prohibition prohibitor="2->exit0" prohibited="0->exit3"/>
    <prohibition prohibitor="3->exit1" prohibited="0->exit3"/>
    <prohibition prohibitor="0->exit2" prohibited="1->exit2"/>
    <prohibition prohibitor="0->exit2" prohibited="1->exit3"/>
    <prohibition prohibitor="0->exit2" prohibited="1->exit0"/>
    <prohibition prohibitor="0->exit3" prohibited="1->exit0"/>
    <prohibition prohibitor="2->exit0" prohibited="1->exit0"/>
    <prohibition prohibitor="3->exit0" prohibited="1->exit0"/>
    <prohibition prohibitor="3->exit1" prohibited="1->exit0"/>
    <prohibition prohibitor="1->exit3" prohibited="2->exit3"/>
    <prohibition prohibitor="1->exit3" prohibited="2->exit0"/>
    <prohibition prohibitor="0->exit1" prohibited="2->exit1"/>
    <prohibition prohibitor="0->exit2" prohibited="2->exit1"/>
    <prohibition prohibitor="1->exit3" prohibited="2->exit1"/>
    <prohibition prohibitor="1->exit0" prohibited="2->exit1"/>
    <prohibition prohibitor="3->exit1" prohibited="2->exit1"/>
    <prohibition prohibitor="2->exit0" prohibited="3->exit0"/>
    <prohibition prohibitor="0->exit2" prohibited="3->exit1"/>
    <prohibition prohibitor="2->exit0" prohibited="3->exit1"/>
    <prohibition prohibitor="0->exit2" prohibited="3->exit2"/>
    <prohibition prohibitor="0->exit3" prohibited="3->exit2"/>
    <prohibition prohibitor="1->exit2" prohibited="3->exit2"/>
    <prohibition prohibitor="1->exit3" prohibited="3->exit2"/>
    <prohibition prohibitor="2->exit0" prohibited="3->exit2"/>
    <prohibition prohibitor="2->exit1" prohibited="3->exit2"/>
</net>
