using System.Runtime.InteropServices;

namespace Sbix.Cli.Output;

/// <summary>
/// Standard output on Unix. The console's stream hides a closed pipe, so a run would go on for nobody, and a
/// <see cref="FileStream"/> does not move the file position that it shares with the shell.
/// </summary>
internal sealed class StandardOutput : OutputStream
{
    private const int Descriptor = 1;
    private const int Interrupted = 4;

    private static int WouldBlock => OperatingSystem.IsLinux() ? 11 : 35;

    public static Stream Open() => OperatingSystem.IsWindows() ? Console.OpenStandardOutput() : new StandardOutput();

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        while (!buffer.IsEmpty)
        {
            nint written = Write(Descriptor, ref MemoryMarshal.GetReference(buffer), buffer.Length);
            int error = Marshal.GetLastPInvokeError();
            if (written >= 0)
                buffer = buffer[(int)written..];
            else if (error == WouldBlock)
                Thread.Sleep(1);
            else if (error != Interrupted)
                throw new IOException(Marshal.GetPInvokeErrorMessage(error), error);
        }
    }

    [DllImport("libc", EntryPoint = "write", SetLastError = true)]
    private static extern nint Write(int descriptor, ref byte bytes, nint count);
}
