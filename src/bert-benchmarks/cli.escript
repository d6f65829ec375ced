#!/usr/bin/env escript
%% Erlang's part of cli.sh.
%%   write FILE BYTES   writes one list of records, of about that size
%%   print FILE         prints it as a shell would
-mode(compile).

main(["write", File, Bytes]) ->
    rand:seed(exsss, 1),
    Size = list_to_integer(Bytes),
    %% A block of records is repeated, so that no size has to fit in memory.
    Count = min(20000, 1 + Size div 200),
    Block = << <<(body(record(Id)))/binary>> || Id <- lists:seq(1, Count) >>,
    Blocks = max(1, Size div byte_size(Block)),
    Rest = [body(record(Id)) || Id <- lists:seq(1, max(0, Size - Blocks * byte_size(Block)) * Count div byte_size(Block))],
    {ok, Out} = file:open(File, [write, raw]),
    ok = file:write(Out, <<131, 108, (Blocks * Count + length(Rest)):32>>),
    [ok = file:write(Out, Block) || _ <- lists:seq(1, Blocks)],
    ok = file:write(Out, [Rest, 106]),
    ok = file:close(Out);
main(["print", File]) ->
    {ok, Bytes} = file:read_file(File),
    io:format("~p~n", [binary_to_term(Bytes)]).

body(Term) ->
    <<131, Body/binary>> = term_to_binary(Term),
    Body.

record(Id) ->
    Name = integer_to_list(rand:uniform(1 bsl 60), 36),
    {user, Id, [{name, list_to_binary(Name)}, {email, Name ++ "@example.com"}, {active, Id rem 2 =:= 0},
                {score, rand:uniform() * 100}, {visits, [rand:uniform(100000) || _ <- lists:seq(1, 8)]},
                {place, #{x => rand:uniform(1000), y => rand:uniform(1000)}}]}.
