// fix: DL102
using System.Runtime.InteropServices;

namespace Fixes.TargetTyped;

public sealed class Sensor
{
    private readonly nint _handle = sensor_open();

    ~Sensor() => sensor_close(_handle);

    public byte Level() => sensor_read(_handle) switch { 0 => 0, _ => 1 }; // Zero when it is off.

    public (int Value, string Unit) Reading() => (sensor_read(_handle), null);

    public FormattableString Label() => $"{sensor_read(_handle)} lux";

    public unsafe ref int Register() => ref *sensor_register(_handle);

    [DllImport("sensor")] private static extern nint sensor_open();
    [DllImport("sensor")] private static extern void sensor_close(nint sensor);
    [DllImport("sensor")] private static extern int sensor_read(nint sensor);
    [DllImport("sensor")] private static extern unsafe int* sensor_register(nint sensor);
}
