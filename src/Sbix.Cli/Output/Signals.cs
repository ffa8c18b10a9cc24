using System.Runtime.InteropServices;

namespace Sbix.Cli.Output;

/// <summary>
/// Turns the signals that end a process into a cancellation, so that the run unwinds and removes its unfinished files.
/// After a second signal, or if unwinding takes too long, those files are removed here and the process ends at once.
/// </summary>
internal sealed class Signals : IDisposable
{
    private const PosixSignal OutOfProcessorTime = (PosixSignal)24;
    private const PosixSignal FileTooLarge = (PosixSignal)25;
    private const int GraceMilliseconds = 2000;

    private readonly CancellationTokenSource interruption = new();
    private readonly List<PosixSignalRegistration> registrations = [];

    public Signals()
    {
        ReadOnlySpan<PosixSignal> endings =
        [
            PosixSignal.SIGINT,
            PosixSignal.SIGTERM,
            PosixSignal.SIGHUP,
            PosixSignal.SIGQUIT,
        ];
        foreach (PosixSignal signal in endings)
            registrations.Add(PosixSignalRegistration.Create(signal, Interrupt));

        AppDomain.CurrentDomain.UnhandledException += (_, _) => TemporaryFile.RemoveAll();
        if (OperatingSystem.IsWindows())
            return;
        registrations.Add(PosixSignalRegistration.Create(OutOfProcessorTime, Interrupt));

        // Without the signal, the write fails and is reported like any other.
        registrations.Add(PosixSignalRegistration.Create(FileTooLarge, signal => signal.Cancel = true));
    }

    public CancellationToken Cancellation => interruption.Token;

    public void Dispose() => registrations.ForEach(registration => registration.Dispose());

    private static void EndProcess()
    {
        TemporaryFile.RemoveAll();
        Environment.Exit(App.Interrupted);
    }

    private static void EndProcessAfterGrace()
    {
        Thread.Sleep(GraceMilliseconds);
        EndProcess();
    }

    private void Interrupt(PosixSignalContext signal)
    {
        signal.Cancel = true;
        if (interruption.IsCancellationRequested)
            EndProcess();
        new Thread(EndProcessAfterGrace) { IsBackground = true }.Start();
        interruption.Cancel();
    }
}
