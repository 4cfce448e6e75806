unit B;

{$mode objfpc}{$H+}

interface

type
  TB = class
    procedure Go; virtual;
  end;

implementation

procedure TB.Go;
begin
  WriteLn('b');
end;

end.
