//go:build linux

package cli

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// pipeWire is a private PipeWire, run from where .ci/pipewire unpacks it. Its one source,
// "mic", plays a file. It is told of no hardware and no bus.
type pipeWire struct {
	t              *testing.T
	root, lib, dir string
}

const pipeWireModules = `
context.spa-libs = { audio.convert.* = audioconvert/libspa-audioconvert, support.* = support/libspa-support }
context.modules = [
	{ name = libpipewire-module-protocol-native }
	{ name = libpipewire-module-client-node }
	{ name = libpipewire-module-adapter }
	{ name = libpipewire-module-metadata }
	%s
]
`

const pipeWireServer = `
context.properties = { core.daemon = true, core.name = pipewire-0, support.dbus = false, default.clock.rate = %d }
context.objects = [
	{ factory = spa-node-factory, args = { factory.name = support.node.driver, node.name = timer, priority.driver = 1 } }
	{ factory = adapter, args = {
		factory.name = support.null-audio-sink, media.class = Audio/Source/Virtual
		node.name = mic, node.description = mic, audio.rate = %[1]d, audio.position = [ %s ]
	} }
]
`

// The session manager only picks the default source and links streams to it.
const pipeWireManager = `
context.properties = { support.dbus = false, wireplumber.script-engine = lua-scripting }
wireplumber.components = [
	{ name = libwireplumber-module-lua-scripting, type = module }
	{ name = libwireplumber-module-metadata, type = module }
	{ name = libwireplumber-module-default-nodes, type = module }
	{ name = policy.lua, type = config/lua }
]
`

func startPipeWire(t *testing.T, rate int, channels ...wave) *pipeWire {
	t.Helper()
	needMicrophone(t)
	cache, _ := os.UserCacheDir() // without one, nothing is found
	p := &pipeWire{t: t, root: cache + "/finetone/pipewire/usr"}
	plugIns, _ := filepath.Glob(p.root + "/lib/*/alsa-lib/libasound_module_pcm_pipewire.so")
	if len(plugIns) == 0 {
		missing(t, "PipeWire, which .ci/pipewire unpacks,")
	}
	p.lib, p.dir = filepath.Dir(filepath.Dir(plugIns[0])), socketDir(t)

	positions := []string{"FL", "FR", "RL", "RR"}[:len(channels)]
	if len(channels) == 1 {
		positions = []string{"MONO"}
	}
	for name, content := range map[string]string{
		"alsa.conf": fmt.Sprintf("pcm_type.pipewire.lib %q\npcm.server.type pipewire\npcm.default server\n", plugIns[0]),
		"server.conf": fmt.Sprintf(pipeWireServer, rate, strings.Join(positions, " ")) + fmt.Sprintf(pipeWireModules,
			"{ name = libpipewire-module-spa-node-factory } { name = libpipewire-module-link-factory } { name = libpipewire-module-access }"),
		"manager.conf": pipeWireManager + fmt.Sprintf(pipeWireModules, "{ name = libpipewire-module-session-manager }"),
		"client.conf":  "context.properties = { support.dbus = false }" + fmt.Sprintf(pipeWireModules, ""),
	} {
		if err := os.WriteFile(filepath.Join(p.dir, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for _, alias := range []string{"client-rt.conf", "jack.conf"} {
		if err := os.Symlink("client.conf", filepath.Join(p.dir, alias)); err != nil {
			t.Fatal(err)
		}
	}

	p.spawn("pipewire", "-c", p.dir+"/server.conf")
	p.await("pw-cli", "info", "0")
	p.spawn("wireplumber", "-c", p.dir+"/manager.conf")
	p.spawn("pw-play", "--target=0", "--latency=200ms", "--channel-map="+strings.Join(positions, ","), saveWAV(t, rate, 16, 40, channels...))
	for _, position := range positions {
		p.await("pw-link", "pw-play:output_"+position, "mic:input_"+position)
	}
	return p
}

// env points a program at this server through ALSA, and at no other device.
func (p *pipeWire) env() []string {
	return []string{
		"PATH=" + p.root + "/bin:" + os.Getenv("PATH"), "LD_LIBRARY_PATH=" + p.lib, "XDG_RUNTIME_DIR=" + p.dir,
		"ALSA_CONFIG_PATH=" + p.dir + "/alsa.conf", "PIPEWIRE_CONFIG_DIR=" + p.dir,
		"PIPEWIRE_MODULE_DIR=" + p.lib + "/pipewire-0.3", "SPA_PLUGIN_DIR=" + p.lib + "/spa-0.2",
	}
}

// jackEnv also offers the source through JACK, as the device "mic".
func (p *pipeWire) jackEnv() []string {
	return append(p.env(), "LD_LIBRARY_PATH="+p.lib+"/pipewire-0.3/jack:"+p.lib)
}

func (p *pipeWire) command(program string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(p.t.Context(), p.root+"/bin/"+program, args...)
	cmd.Env = append(p.env(), "HOME="+p.dir, "WIREPLUMBER_MODULE_DIR="+p.lib+"/wireplumber-0.4",
		"WIREPLUMBER_CONFIG_DIR="+p.root+"/share/wireplumber", "WIREPLUMBER_DATA_DIR="+p.root+"/share/wireplumber")
	return cmd
}

func (p *pipeWire) spawn(program string, args ...string) {
	cmd := p.command(program, args...)
	cmd.Stderr = p.t.Output()
	if err := cmd.Start(); err != nil {
		p.t.Fatal(err)
	}
	p.t.Cleanup(func() { _ = cmd.Wait() }) // with the error of being killed
}

// await runs a program until it succeeds.
func (p *pipeWire) await(program string, args ...string) {
	if !eventually(func() bool { return p.command(program, args...).Run() == nil }) {
		p.t.Fatalf("%s %v never succeeded", program, args)
	}
}
