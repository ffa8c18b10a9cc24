using Sbix.Formats;

namespace Sbix.Cli.Output;

/// <summary>Writes a file whole or not at all: to a temporary file beside it, which then takes its place.</summary>
internal static class OutputFile
{
    /// <summary>
    /// The name may ask for compression. Devices and pipes cannot be replaced and are written directly.
    /// </summary>
    public static void Write(string path, Action<Stream> write, CancellationToken cancellation)
    {
        write = OutputCompression.ForName(path, write);
        string target = TargetOf(path);
        using (FileStream? special = Attempt(path, () => OpenIfSpecial(path, target)))
        {
            if (special is not null)
            {
                write(new GuardedOutput(special, path, cancellation));
                return;
            }
        }

        using var temporary = new TemporaryFile(target);
        using (FileStream stream = Attempt(path, () => CreateLike(target, temporary.FullName)))
            write(new GuardedOutput(stream, path, cancellation));
        cancellation.ThrowIfCancellationRequested();
        Attempt(path, () => Replace(target, temporary.FullName));
    }

    /// <summary>
    /// Throws now what <see cref="Write"/> would throw for a path that cannot be written. Changes nothing.
    /// </summary>
    public static void CheckWritable(string path)
    {
        OutputCompression.Check(path);
        string target = TargetOf(path);
        if (MayBeSpecial(path, target))
            return;
        using var temporary = new TemporaryFile(target);
        Attempt(path, () => CreateLike(target, temporary.FullName)).Dispose();
    }

    public static bool IsDevice(string path) =>
        Path.GetFullPath(path) is var full
        && Array.Exists(["/dev/", "/proc/", @"\\.\"], folder => full.StartsWith(folder, StringComparison.Ordinal))
        && !full.StartsWith("/dev/shm/", StringComparison.Ordinal);

    private static string TargetOf(string path)
    {
        string? target = Path.GetFileName(path) is "" or "." ? null : Attempt(path, () => SystemPath.Resolve(path));
        return target is null || Directory.Exists(target)
            ? throw new IOException($"cannot write '{path}': it is not the name of a file")
            : target;
    }

    private static bool LeadsToDevice(string path, string target) =>
        IsDevice(SystemPath.ForOpening(path)) || IsDevice(target);

    // A named pipe looks like an empty file until it is opened.
    private static bool MayBeSpecial(string path, string target) =>
        LeadsToDevice(path, target) || new FileInfo(target) is { Exists: true, Length: 0 };

    private static FileStream? OpenIfSpecial(string path, string target)
    {
        if (!MayBeSpecial(path, target))
            return null;
        var stream = new FileStream(
            SystemPath.ForOpening(path),
            FileMode.Open,
            FileAccess.Write,
            FileShare.ReadWrite,
            bufferSize: 0
        );
        if (!stream.CanSeek)
            return stream;
        if (LeadsToDevice(path, target))
        {
            stream.Seek(0, SeekOrigin.End);
            return stream;
        }
        stream.Dispose();
        return null;
    }

    /// <summary>An existing target must allow writing, and passes its permissions on.</summary>
    private static FileStream CreateLike(string target, string temporary)
    {
        bool exists = File.Exists(target);
        if (exists)
            File.OpenHandle(target, FileMode.Open, FileAccess.Write, FileShare.ReadWrite).Dispose();
        var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.Read, bufferSize: 0);
        if (
            exists
            && !OperatingSystem.IsWindows()
            && File.GetUnixFileMode(target) is var mode
            && mode != File.GetUnixFileMode(temporary)
        )
            File.SetUnixFileMode(temporary, mode);
        return stream;
    }

    private static string Replace(string target, string temporary)
    {
        File.Move(temporary, target, overwrite: true);
        return target;
    }

    private static T Attempt<T>(string path, Func<T> action)
    {
        try
        {
            return action();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw GuardedOutput.Failure(path, error);
        }
    }
}
