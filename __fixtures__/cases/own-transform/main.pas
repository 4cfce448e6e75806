program Main;

uses
  Greet;

begin
  Hello;
end.
