using System.Runtime.CompilerServices;
using System.Text;
using NodeSdk.Values;

namespace NodeSdk.CommandLine.Input;

/// <summary>
/// Streams JSON Lines. Lines are split before they are decoded, so a line that is badly encoded or too long does not affect the
/// others. Blank lines are skipped.
/// </summary>
/// <param name="source">The file.</param>
/// <param name="limits">Gives the size and depth allowed for a line.</param>
/// <param name="beforeWaiting">Called before each read, which may wait for whoever is writing to a pipe.</param>
internal sealed class JsonLinesReader(InputSource source, GraphLimits limits, Action beforeWaiting)
{
    private byte[] _buffer = new byte[64 * 1024];
    private int _start;
    private int _end;

    /// <summary>How many bytes from <see cref="_start"/> on are known to hold no line break.</summary>
    private int _searched;
    private bool _atEnd;
    private Encoding _encoding = TextEncodings.Utf8;
    private byte[] _lineFeed = [(byte)'\n'];
    private byte[] _carriageReturn = [(byte)'\r'];
    private bool _followsCarriageReturn;

    /// <summary>The number of bytes in one code unit of the encoding.</summary>
    private int UnitSize => _lineFeed.Length;

    public async IAsyncEnumerable<RunInput> ReadAsync([EnumeratorCancellation] CancellationToken cancellationToken)
    {
        await DetectEncodingAsync(cancellationToken).ConfigureAwait(false);
        for (long line = 1; !_atEnd || _start < _end; line++)
        {
            bool isTooLong = false;
            int lineBreak = FindLineBreak();
            while (lineBreak < 0 && !_atEnd)
            {
                if (_searched > limits.MaxInputBytes)
                {
                    // The line will be refused, so what has been read of it need not be kept.
                    isTooLong = true;
                    Consume(_searched);
                }

                await FillAsync(cancellationToken).ConfigureAwait(false);
                lineBreak = FindLineBreak();
            }

            int start = _start;
            int size = lineBreak < 0 ? _end - _start : lineBreak;
            Consume(lineBreak < 0 ? size : size + UnitSize);
            if (isTooLong || size > limits.MaxInputBytes)
            {
                yield return RunInput.Unreadable(limits.InputTooLarge(), source.Name, line);
            }
            else if (Parse(_buffer.AsSpan(start, size), line) is { } input)
            {
                yield return input;
            }
        }
    }

    private async Task DetectEncodingAsync(CancellationToken cancellationToken)
    {
        // A first line as short as "{}" must not wait for a fourth byte.
        while (_end < 4 && !_atEnd && _buffer.AsSpan(0, _end) is not [not 0, not 0, (byte)'\n'])
        {
            await FillAsync(cancellationToken).ConfigureAwait(false);
        }

        (_encoding, int markLength) = TextEncodings.Detect(_buffer.AsSpan(0, _end));
        _lineFeed = _encoding.GetBytes("\n");
        _carriageReturn = _encoding.GetBytes("\r");
        Consume(markLength);
    }

    /// <summary>Returns the length of the next line, or -1 if its end has not been read yet. LF, CRLF and CR all end a line.</summary>
    private int FindLineBreak()
    {
        SkipLineFeedAfterCarriageReturn();
        ReadOnlySpan<byte> text = _buffer.AsSpan(_start, RoundDownToUnit(_end - _start));
        while (true)
        {
            int found = text[_searched..].IndexOfAny((byte)'\n', (byte)'\r');
            if (found < 0)
            {
                _searched = text.Length;
                return -1;
            }

            // In UTF-16 and UTF-32, that byte may be a part of some other character.
            int unitStart = RoundDownToUnit(_searched + found);
            _followsCarriageReturn = text[unitStart..].StartsWith(_carriageReturn);
            if (_followsCarriageReturn || text[unitStart..].StartsWith(_lineFeed))
            {
                return unitStart;
            }

            _searched = unitStart + UnitSize;
        }
    }

    /// <summary>Skips the second half of a CRLF, which may arrive in a later read than the first.</summary>
    private void SkipLineFeedAfterCarriageReturn()
    {
        if (_followsCarriageReturn && _end - _start >= UnitSize)
        {
            _followsCarriageReturn = false;
            Consume(_buffer.AsSpan(_start).StartsWith(_lineFeed) ? UnitSize : 0);
        }
    }

    private int RoundDownToUnit(int byteCount) => byteCount / UnitSize * UnitSize;

    /// <summary>Parses one line. Returns null if it is blank.</summary>
    private RunInput? Parse(ReadOnlySpan<byte> bytes, long line)
    {
        if (_encoding != TextEncodings.Utf8)
        {
            try
            {
                bytes = Encoding.Convert(_encoding, TextEncodings.Utf8, bytes.ToArray());
            }
            catch (DecoderFallbackException)
            {
                return RunInput.Unreadable(TextEncodings.NotValid(_encoding), source.Name, line);
            }
        }

        return bytes.ContainsAnyExcept(" \t"u8) ? RunInput.Parse(bytes, source.Name, line, limits) : null;
    }

    private void Consume(int count)
    {
        _start += count;
        _searched = 0;
        source.BytesDone += count;
    }

    /// <summary>Reads more bytes. If the buffer is full, it first moves the unconsumed ones to the front, or to a larger buffer.</summary>
    private async Task FillAsync(CancellationToken cancellationToken)
    {
        if (_end == _buffer.Length)
        {
            int kept = _end - _start;
            byte[] target = kept > _buffer.Length / 2 ? new byte[Math.Min(_buffer.Length * 2L, Array.MaxLength)] : _buffer;
            _buffer.AsSpan(_start, kept).CopyTo(target);
            _buffer = target;
            _start = 0;
            _end = kept;
        }

        beforeWaiting();
        int read = await source.ReadAsync(_buffer.AsMemory(_end), cancellationToken).ConfigureAwait(false);
        _end += read;
        _atEnd = read == 0;
    }
}
