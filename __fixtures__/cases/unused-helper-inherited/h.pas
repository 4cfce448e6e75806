unit H;

{$mode objfpc}{$H+}

interface

uses
  B;

type
  TH = class helper for TB
    procedure Go;
  end;

implementation

procedure TH.Go;
begin
  WriteLn('h');
end;

end.
