<?xml version="1.0" encoding="UTF-8"?>
<routes>
    <vehicle id="2" depart="3" departLane="best" departSpeed="max">
        <route edges="2 exit3"/>
    </vehicle>
    <vehicle id="3" depart="9" departLane="best" departSpeed="max">
        <route edges="3 exit2"/>
    </vehicle>
    <vehicle id="0" depart="11" departLane="best" departSpeed="max">
        <route edges="0 exit2"/>
    </vehicle>
    <vehicle id="1" depart="24" departLane="best" departSpeed="max">
        <route edges="0 exit2"/>
    </vehicle>
</routes>
