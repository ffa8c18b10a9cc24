using System.Text;
using Sbix.Cli.Output;
using Sbix.Formats;

namespace Sbix.Cli.StandIn;

/// <summary>The names under which pipelines look for FastTree, and the small scripts that answer to them.</summary>
internal static class FastTreeNames
{
    private const string Mark = "Made by 'sbix fasttree --install', which may replace it.";
    private const int LongestScript = 1 << 16;
    private const UnixFileMode Runnable =
        UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;

    private static readonly string[] All =
    [
        "FastTree",
        "fasttree",
        "FastTreeMP",
        "fasttreeMP",
        "FastTreeDbl",
        "FastTreeDblMP",
        "VeryFastTree",
    ];

    public static bool Contains(string program) =>
        All.Contains(Path.GetFileNameWithoutExtension(program), StringComparer.OrdinalIgnoreCase);

    /// <summary>Changes nothing if one of the names is taken by a file that is not ours.</summary>
    public static void Install(string folder, Terminal terminal)
    {
        if (folder.Length == 0)
            throw new UsageException("--install takes one folder");
        string[] launcher = Invocation.Launcher();
        string ending = OperatingSystem.IsWindows() ? ".cmd" : "";
        string[] paths = Array.ConvertAll(All, name => Path.Join(folder, name + ending));
        bool IsThisProgram(string path) => FileIdentity.AreSame(path, launcher[^1]);
        IEnumerable<string> rivals = OperatingSystem.IsWindows()
            ? All.Select(name => Path.Join(folder, name + ".exe"))
            : [];
        if (
            paths.Concat(rivals).FirstOrDefault(path => IsTaken(path) && !IsThisProgram(path) && !IsOurScript(path)) is
            { } foreign
        )
            throw new IOException(
                $"'{foreign}' is not ours, so nothing was changed; choose another folder, and put that first on PATH"
            );

        Directory.CreateDirectory(folder);
        byte[] script = Encoding.UTF8.GetBytes(ScriptFor(launcher));
        foreach (string path in paths.Where(path => !IsThisProgram(path)))
        {
            OutputFile.Write(path, stream => stream.Write(script), terminal.Cancellation);
            if (!OperatingSystem.IsWindows())
                File.SetUnixFileMode(path, File.GetUnixFileMode(path) | Runnable);
        }
        terminal.Say(
            $"{string.Join(", ", All)} in {Path.GetFullPath(folder)} now run {launcher[^1]}; "
                + "put that folder first on PATH"
        );
    }

    /// <summary>A link that leads nowhere counts too.</summary>
    private static bool IsTaken(string path) => Path.Exists(path) || new FileInfo(path).LinkTarget is not null;

    private static bool IsOurScript(string path) =>
        new FileInfo(SystemPath.Resolve(path)) is { Exists: true, Length: > 0 and < LongestScript } file
        && File.ReadLines(file.FullName).Take(2).Any(line => line.EndsWith(Mark, StringComparison.Ordinal));

    private static string ScriptFor(string[] launcher)
    {
        if (OperatingSystem.IsWindows())
        {
            IEnumerable<string> words = launcher.Select(word =>
                $"\"{word.Replace("%", "%%", StringComparison.Ordinal)}\""
            );
            return $"@rem {Mark}\r\n@{string.Join(' ', words)} {FastTreeCommand.Name} %*\r\n";
        }
        IEnumerable<string> quoted = launcher.Select(word =>
            $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'"
        );
        return $"#!/bin/sh\n# {Mark}\nexec {string.Join(' ', quoted)} {FastTreeCommand.Name} \"$@\"\n";
    }
}
