program Primes(output);
{ Prints the primes up to a limit, by the sieve of Eratosthenes. }

const
  limit = 50;
var
  candidates: set of 2..limit;
  n: integer;

procedure Strike(prime: integer);
var
  multiple: integer;
begin
  multiple := prime * prime;
  while multiple <= limit do
  begin
    candidates := candidates - [multiple];
    multiple := multiple + prime
  end
end;

begin
  candidates := [2..limit];
  for n := 2 to limit do
    if n in candidates then
    begin
      writeln(n:4);
      Strike(n)
    end
end.
