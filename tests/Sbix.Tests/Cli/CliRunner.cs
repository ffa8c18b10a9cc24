using System.Diagnostics;
using System.Text;
using Sbix.Cli;

namespace Sbix.Tests.Cli;

/// <summary>What a run of the tool left on its standard streams.</summary>
internal sealed record CliResult(int ExitCode, string Output, string Error)
{
    /// <summary>Asserts success, and gives standard output.</summary>
    public string Succeeds()
    {
        Assert.True(ExitCode == 0, $"exit code {ExitCode}: {Error}");
        return Output;
    }

    /// <summary>
    /// Asserts the exit code, no output, and a last line on standard error that is an error with
    /// <paramref name="message"/> in it.
    /// </summary>
    public void Fails(int exitCode, string message)
    {
        string last = Error.TrimEnd('\n').Split('\n')[^1];
        Assert.StartsWith("sbix: error: ", last);
        Assert.Contains(message, last);
        Assert.Equal((exitCode, ""), (ExitCode, Output));
    }
}

/// <summary>
/// Runs the tool on files in a temporary folder of its own: in this process, or as the executable that
/// SBIX_TEST_EXECUTABLE names, which puts a published build through the same tests.
/// </summary>
internal sealed class CliRunner : IDisposable
{
    private static readonly string? Executable = Environment.GetEnvironmentVariable("SBIX_TEST_EXECUTABLE");

    public string Folder { get; } = Directory.CreateTempSubdirectory("sbix-test-").FullName;

    /// <summary>What the tool finds on standard input.</summary>
    public string Input { get; set; } = "";

    public CancellationToken Cancellation { get; set; }

    public string PathOf(string name) => Path.Combine(Folder, name);

    /// <summary>Writes a file into the folder, and gives its full path.</summary>
    public string Write(string name, string content)
    {
        File.WriteAllText(PathOf(name), content);
        return PathOf(name);
    }

    public string Read(string name) => File.ReadAllText(PathOf(name));

    public CliResult Run(params string[] args)
    {
        // A token cannot reach another process.
        if (!string.IsNullOrEmpty(Executable) && !Cancellation.CanBeCanceled)
            return RunAsProcess(Executable, args);

        using var output = new MemoryStream();
        using var error = new StringWriter { NewLine = "\n" };
        var terminal = new Terminal(
            () => new MemoryStream(Encoding.UTF8.GetBytes(Input)),
            output,
            error,
            ShowsProgress: false,
            Cancellation
        );
        int exitCode = App.Run(args, terminal);
        return new CliResult(exitCode, Encoding.UTF8.GetString(output.ToArray()), error.ToString());
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);

    private static string ReadAll(StreamReader pipe)
    {
        using var bytes = new MemoryStream();
        pipe.BaseStream.CopyTo(bytes);
        return Encoding.UTF8.GetString(bytes.ToArray());
    }

    private CliResult RunAsProcess(string executable, string[] args)
    {
        using Process process = Process.Start(
            new ProcessStartInfo(executable, args)
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        Task<string> Drain(StreamReader pipe) =>
            Task.Factory.StartNew(() => ReadAll(pipe), TaskCreationOptions.LongRunning);
        Task<string> output = Drain(process.StandardOutput),
            error = Drain(process.StandardError);
        try
        {
            using Stream input = process.StandardInput.BaseStream;
            input.Write(Encoding.UTF8.GetBytes(Input));
        }
        catch (IOException)
        {
            // The tool may end without reading its input.
        }
        process.WaitForExit();
        return new CliResult(process.ExitCode, output.Result, error.Result);
    }
}
