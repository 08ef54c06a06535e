package sumofile

import (
	"encoding/xml"
	"fmt"
	"io"
)

// Files names the inputs of a simulation, relative to its configuration.
type Files struct {
	Network, Routes string
}

// Without validation SUMO needs no SUMO_HOME, and never asks the web for a schema.
// Drivers who have waited long push in, and go round a car that stands in the
// junction; by default a few can lock one for good.
const configuration = xml.Header + `<configuration>
    <input>
        <net-file value="%s"/>
        <route-files value="%s"/>
    </input>
    <time>
        <step-length value="%s"/>
    </time>
    <processing>
        <time-to-impatience value="30"/>
        <ignore-junction-blocker value="30"/>
    </processing>
    <report>
        <xml-validation value="never"/>
        <xml-validation.net value="never"/>
        <xml-validation.routes value="never"/>
        <duration-log.statistics value="true"/>
        <no-step-log value="true"/>
    </report>
</configuration>
`

// WriteConfiguration writes the file that sumo and sumo-gui open with -c. The
// simulation runs until the last trip ends.
func (s *Scenario) WriteConfiguration(w io.Writer, files Files) error {
	_, err := fmt.Fprintf(w, configuration, escape(files.Network), escape(files.Routes), number(s.Step))
	return err
}
