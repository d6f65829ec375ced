#!/usr/bin/env escript
%% Files of terms as Erlang writes and reads them.
%%   write FOLDER   writes the same terms in each format, and a wrap log of numbers
%%   log FILE       prints each term of a disk_log in base64
-mode(compile).

main(["write", Folder]) ->
    ok = file:set_cwd(Folder),
    %% The binaries make items of 65,527 and 65,528 bytes, around the size that gets an MD5.
    Terms = [first, binary:copy(<<"a">>, 65521), binary:copy(<<"b">>, 65522), #{last => [1.5, "x"]}],
    Encoded = [term_to_binary(Term) || Term <- Terms],
    ok = file:write_file("plain", Encoded),
    ok = file:write_file("compressed", [term_to_binary(Term, [compressed]) || Term <- Terms]),
    ok = file:write_file("berp", [[<<(byte_size(Bytes)):32>>, Bytes] || Bytes <- Encoded]),
    ok = file:write_file("bert2", [[varint(byte_size(Bytes)), Bytes] || Bytes <- Encoded]),
    {ok, log} = disk_log:open([{name, log}, {file, "closed"}]),
    ok = disk_log:log_terms(log, Terms),
    ok = disk_log:sync(log),
    {ok, _} = file:copy("closed", "open"),
    ok = disk_log:close(log),
    {ok, wrap} = disk_log:open([{name, wrap}, {file, "wrap"}, {type, wrap}, {size, {45, 11}}]),
    [ok = disk_log:log(wrap, Number) || Number <- lists:seq(1, 45)],
    ok = file:write_file("wrap-terms", [term_to_binary(Term) || Term <- items(wrap, start)]),
    ok = disk_log:close(wrap);
main(["log", File]) ->
    {ok, log} = disk_log:open([{name, log}, {file, File}, {repair, false}]),
    [io:format("~s~n", [base64:encode(term_to_binary(Term))]) || Term <- items(log, start)].

items(Log, Place) ->
    case disk_log:chunk(Log, Place) of
        eof -> [];
        {Next, Terms} when Next =/= error -> Terms ++ items(Log, Next)
    end.

varint(Number) when Number < 128 -> [Number];
varint(Number) -> [128 + Number rem 128 | varint(Number div 128)].
