#!/usr/bin/env escript
%% Starts the Java command as a port in one mode, and crashes unless it behaves.
%% A shell writes the program's exit status to a file, since a closed port reports none.

main([Java, StatusFile, Mode]) ->
    Open = fun(Options) ->
                   Command = "sh -c \"" ++ Java ++ " " ++ Mode ++ "; echo \\$? > " ++ StatusFile ++ "\"",
                   open_port({spawn, Command}, [binary | Options])
           end,
    port_close(converse(string:lexemes(Mode, " "), Open)),
    await(StatusFile, 1200).

await(File, Tries) when Tries > 0 ->
    case filelib:file_size(File) of
        0 -> timer:sleep(50), await(File, Tries - 1);
        _ -> ok
    end.

converse(["plain"], Open) ->
    Port = Open([{packet, 4}]),
    Term = {self(), make_ref(), fun lists:map/2, #{1.0 => <<1:3>>}},
    {got, Term} = call(Port, Term),
    Port;
converse(["manual"], Open) ->
    Port = Open([{packet, 2}]),
    3 = call(Port, {sum, 1, 2}),
    Port;
converse(["worker"], Open) ->
    Port = Open([{packet, 4}, nouse_stdio]),
    {reply, 3} = call(Port, {call, calc, sum, [1, 2]}),
    {noreply} = call(Port, {cast, calc, echo, []}),
    Port;
converse([Packet, Channel, Level], Open) ->
    Port = Open([{packet, list_to_integer(Packet)}, list_to_atom(Channel)]),
    3 = call(Port, {sum, 1, 2}),
    [] = call(Port, echo),
    {error, undef} = call(Port, {missing, 1}),
    {error, badarg} = call(Port, 7),
    {error, {exception, {'io.bertgateway.core.TermMismatchException', "expected an integer, found a", Trace}}} =
        call(Port, {sum, a, 2}),
    [true = is_binary(File) and is_integer(Line) || {File, Line, _, _} <- Trace],
    Large = binary:copy(<<0>>, maps:get(Packet, #{"1" => 240, "2" => 65000, "4" => 1000000})),
    <<131, Tag, _/binary>> = Answer = exchange(Port, term_to_binary({echo, Large}, [compressed])),
    [Large] = binary_to_term(Answer),
    true = (Tag =:= 80) =:= (Level =/= "0"),
    Port.

call(Port, Term) -> binary_to_term(exchange(Port, term_to_binary(Term))).

exchange(Port, Bytes) ->
    port_command(Port, Bytes),
    receive {Port, {data, Answer}} -> Answer after 60000 -> error(timeout) end.
