using System.Diagnostics;
using Sbix.Tests.Cli;

namespace Sbix.Tests.Formats;

/// <summary>Signals can be sent only to a process of its own.</summary>
public sealed class SignalTests : IDisposable
{
    private readonly CliRunner cli = new();

    public void Dispose() => cli.Dispose();

    [Theory]
    [InlineData("TERM")]
    [InlineData("HUP")]
    public async Task A_signal_during_a_write_leaves_no_file(string signal)
    {
        if (!OperatingSystem.IsLinux())
            return;

        // The matrix takes minutes to compress. A signal that this process ignores, as under nohup, would be inherited.
        string input = cli.Write(
            "in",
            string.Concat(Enumerable.Range(0, 10_000).Select(taxon => $">t{taxon}\n{taxon:B16}\n"))
        );
        string tool = Path.Combine(AppContext.BaseDirectory, "Sbix.Cli.dll");
        string[] arguments =
        [
            "--default-signal",
            "dotnet",
            tool,
            "dist",
            input,
            "--model",
            "p",
            "--quiet",
            "-o",
            cli.PathOf("out.bz2"),
        ];
        using var run = Process.Start(new ProcessStartInfo("env", arguments) { RedirectStandardError = true })!;
        while (
            !run.HasExited
            && !new DirectoryInfo(cli.Folder).EnumerateFiles("*.tmp").Any(file => file.Exists && file.Length > 0)
        )
            await Task.Delay(10);

        using var kill = Process.Start("sh", ["-c", $"kill -{signal} {run.Id}"]);
        await run.WaitForExitAsync();
        Assert.Equal(130, run.ExitCode);
        Assert.Equal([input], Directory.GetFiles(cli.Folder));
    }
}
