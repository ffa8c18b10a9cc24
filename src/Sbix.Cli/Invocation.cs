using System.Runtime.InteropServices;
using System.Text;
using Sbix.Cli.Output;

namespace Sbix.Cli;

/// <summary>How this process was started.</summary>
internal static class Invocation
{
    /// <summary>The name that was typed. The runtime only tells that of the file, behind any links.</summary>
    public static string ProgramName()
    {
        if (OperatingSystem.IsMacOS())
            return Marshal.PtrToStringUTF8(GetProgramName()) ?? "";
        if (!OperatingSystem.IsLinux() || !File.Exists("/proc/self/cmdline"))
            return Environment.ProcessPath ?? "";
        ReadOnlySpan<byte> words = File.ReadAllBytes("/proc/self/cmdline");
        return Encoding.UTF8.GetString(words[..Math.Max(0, words.IndexOf((byte)0))]);
    }

    /// <summary>
    /// The words that start this program again. A link on PATH outlasts an update of the tool, and the file behind it
    /// may not.
    /// </summary>
    public static string[] Launcher()
    {
        string file = Environment.ProcessPath
            ?? throw new IOException("the system does not tell where this program is");
        if (Path.GetFileNameWithoutExtension(file) == "dotnet")
            return [file, Path.Join(AppContext.BaseDirectory, $"{typeof(Invocation).Assembly.GetName().Name}.dll")];
        IEnumerable<string> onPath = (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Where(Path.IsPathRooted)
            .Select(folder => Path.Join(folder, "sbix"));
        return [onPath.FirstOrDefault(path => FileIdentity.AreSame(path, file)) ?? file];
    }

    [DllImport("libc", EntryPoint = "getprogname")]
    private static extern nint GetProgramName();
}
