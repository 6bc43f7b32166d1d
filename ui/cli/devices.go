package cli

import (
	"github.com/spf13/cobra"

	"finetone/audio/mic"
	"finetone/ui/internal/report"
)

func (a *app) devicesCommand() *cobra.Command {
	c := &cobra.Command{
		Use:   "devices",
		Short: "List the inputs that PortAudio sees",
		Args:  cobra.NoArgs,
		RunE: a.starter(func([]string) error {
			devices, err := a.listDevices()
			if err != nil {
				return err
			}
			if len(devices) == 0 {
				a.console.line(mic.ErrNoDevice.Error() + "; is a microphone plugged in?")
			}
			return a.print(report.Devices(nil, a.report.Format, devices))
		}),
	}
	a.addFormatFlag(c)
	return c
}

func (a *app) listDevices() ([]report.Device, error) {
	a.console.hush()
	found, err := mic.Devices()
	devices := make([]report.Device, len(found))
	for i, d := range found {
		devices[i] = report.Device(d)
	}
	return devices, err
}
