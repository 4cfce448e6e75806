program Main;

{$mode delphi}

uses
  SysUtils;

type
  TJob = class
  private
    FPath: string;
    procedure Handle(Sender: TObject);
  public
    OnRun: procedure(Sender: TObject) of object;
    procedure Report(Sender: TObject);
    procedure Run;
  end;

function Exists(Path: RawByteString): Boolean;
begin
  Result := FileExists(Path);
end;

procedure TJob.Handle(Sender: TObject);
begin
  Report(Sender);
end;

procedure TJob.Report(Sender: TObject);
begin
  WriteLn(Exists(RawByteString(FPath)));
end;

procedure TJob.Run;
begin
  FPath := '/no/such/file';
  OnRun := Handle;
  OnRun(Self);
end;

begin
  TJob.Create.Run;
end.
