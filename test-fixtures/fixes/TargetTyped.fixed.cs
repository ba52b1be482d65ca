// fix: DL102
using System.Runtime.InteropServices;

namespace Fixes.TargetTyped;

public sealed class Sensor
{
    private readonly nint _handle = sensor_open();

    ~Sensor() => sensor_close(_handle);

    public byte Level()
    {
        byte result = sensor_read(_handle) switch { 0 => 0, _ => 1 }; // Zero when it is off.
        GC.KeepAlive(this);
        return result;
    }

    public (int Value, string Unit) Reading()
    {
        (int Value, string Unit) result = (sensor_read(_handle), null);
        GC.KeepAlive(this);
        return result;
    }

    public FormattableString Label()
    {
        FormattableString result = $"{sensor_read(_handle)} lux";
        GC.KeepAlive(this);
        return result;
    }

    public unsafe ref int Register()
    {
        try
        {
            return ref *sensor_register(_handle);
        }
        finally
        {
            GC.KeepAlive(this);
        }
    }

    [DllImport("sensor")] private static extern nint sensor_open();
    [DllImport("sensor")] private static extern void sensor_close(nint sensor);
    [DllImport("sensor")] private static extern int sensor_read(nint sensor);
    [DllImport("sensor")] private static extern unsafe int* sensor_register(nint sensor);
}
