unit Early;

{$mode objfpc}{$H+}

interface

procedure RunEarly;

implementation

uses
  Short, Own;

procedure RunEarly;
begin
  WriteLn(S2I('2'), Trim(' b '));
end;

end.
